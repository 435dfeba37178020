"""The gearbox as one elastic system. docs/elastic.md gives the method."""
