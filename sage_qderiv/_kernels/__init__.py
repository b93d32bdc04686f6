"""Recurrences and enumeration on plain and packed integers. Nothing here knows of Sage."""
