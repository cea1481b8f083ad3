"""Results as rows and columns: CSV, Parquet and workbooks."""
