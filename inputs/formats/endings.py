"""The file names that are taken for tables. This needs none of the libraries that read them."""

# Some are listed only so that they are refused as what they are, and not as bad YAML.
TABLE_ENDINGS = (
    ".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlt", ".et", ".ett", ".ods", ".ots",
    ".parquet", ".xlsb", ".numbers", ".fods", ".xml", ".htm", ".html", ".mht", ".out",
)  # fmt: skip
