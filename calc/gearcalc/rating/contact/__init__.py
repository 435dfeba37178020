"""Loaded tooth contact by slices: transmission error, contact pressure, and the tip relief that suits them."""
