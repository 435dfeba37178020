"""What is said when no design passes."""
