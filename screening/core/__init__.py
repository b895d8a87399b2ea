"""What the other apps stand on: the page frame, jobs, the API's base, PDFs, backups and serving."""
