"""The tunnel itself: its lines, chainage, faces and ground."""
