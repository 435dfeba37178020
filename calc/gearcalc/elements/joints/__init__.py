"""What joins two parts: keys, splines, shrink fits, bolts and dowels."""
