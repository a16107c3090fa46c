"""Track what each job reads, and keep results between builds."""
