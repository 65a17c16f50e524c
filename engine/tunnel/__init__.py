"""One tunnel across the methods: its register, profile, notice and full report."""
