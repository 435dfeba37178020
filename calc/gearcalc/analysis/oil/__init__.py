"""Losses, the heat balance, and whether the oil reaches what it must."""
