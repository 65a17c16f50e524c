"""What is shown of one face, and what is kept on record of it."""
