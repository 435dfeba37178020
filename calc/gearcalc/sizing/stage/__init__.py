"""The search within one stage: its candidates, their rating, and tables of the best."""
