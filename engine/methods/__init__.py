"""The six methods. Each grades; none decides whether work may go on."""
