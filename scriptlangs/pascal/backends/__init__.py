"""What makes a lowered program run."""
