"""Keeps up the statistics by which SQLite picks indexes, as it never gathers them by itself."""

from django.db import connection, transaction

# One import can make a table of this size a thousand times larger before the next tidying.
_FEWEST_ROWS = 1000
_FORGET_SMALL_TABLES = f"""
    DELETE FROM sqlite_stat1 WHERE tbl IN (
        SELECT tbl FROM sqlite_stat1 GROUP BY tbl HAVING max(CAST(stat AS int)) < {_FEWEST_ROWS})"""
# A column that is nearly always blank looks useless, though a search asks only for its values.
# `stat` begins with the number of rows, and the number that share a value of the first column.
_FORGET_BLANK_COLUMNS = """
    DELETE FROM sqlite_stat1
    WHERE CAST(substr(stat, instr(stat, ' ')) AS int) * 20 > CAST(stat AS int) AND EXISTS (
        SELECT 1 FROM pragma_index_info(idx) AS part JOIN pragma_table_info(tbl) AS c USING (name)
        WHERE part.seqno = 0 AND (NOT c."notnull" OR name GLOB '*_key' OR name = 'issn'))"""


def refresh_statistics() -> None:
    if connection.vendor == "sqlite":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("ANALYZE")
            cursor.execute(_FORGET_SMALL_TABLES)
            cursor.execute(_FORGET_BLANK_COLUMNS)
            # This is how SQLite is told to read the statistics again.
            cursor.execute("ANALYZE sqlite_master")
