"""What the methods share: their contract with the frame, graded rows and panels of experts."""
