"""Long work: the job table is the truth, and Celery only rings the workers."""
