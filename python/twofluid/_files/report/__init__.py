"""Reports for a client: a web page that prints well, or a workbook."""
