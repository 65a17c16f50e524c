"""Messages, problems, progress, processes and the disk: what every part needs."""
