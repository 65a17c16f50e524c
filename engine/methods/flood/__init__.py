"""Water hazard by set-pair cloud grading (Jiang et al. 2022)."""
