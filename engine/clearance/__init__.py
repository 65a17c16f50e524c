"""Whether work may go on at a face."""
