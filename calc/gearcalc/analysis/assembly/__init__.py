"""What follows from the parts in their places: outer size, end float and access to bolts."""
