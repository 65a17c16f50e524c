"""The register, the profile, the notice and the reports."""
