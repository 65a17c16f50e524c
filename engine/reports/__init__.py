"""The register's tables, the profile, the notice and the reports."""
