"""A database's rows, copied out and put back as they were, past the models and their signals."""

from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction

ADVANCE_SEQUENCES = """
    SELECT setval(name, wanted) FROM unnest(%s::regclass[], %s::bigint[]) AS copied(name, wanted)
    WHERE wanted > coalesce(pg_sequence_last_value(name), 0)
"""


class StoredRows:
    """The rows that the models' tables hold now."""

    def __init__(self):
        tables = connection.introspection.django_table_names(only_existing=True, include_views=False)
        with connection.cursor() as cursor:
            # By name, because a test that migrates back and forth may leave the columns in another order.
            self.columns = {table: _columns(cursor, table) for table in sorted(tables)}
            self.rows = {table: _read(cursor, table, columns) for table, columns in self.columns.items()}
            self.sequences = _sequences(cursor)

    def without(self, earlier):
        """Keeps only the tables that have changed since the earlier copy."""
        self.rows = {table: rows for table, rows in self.rows.items() if rows != earlier.rows[table]}
        return self

    def still_fill(self, tables):
        """Whether those tables hold the copied rows, and no others."""
        with connection.cursor() as cursor:
            return all(_read(cursor, table, self.columns[table]) == self.rows[table] for table in tables)

    def put_back(self):
        """Replaces what the copied tables hold. Sequences only go forward, so no id is given twice."""
        commits = not connection.in_atomic_block
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                if commits:  # the live server may still be writing: wait for it, as TRUNCATE would
                    cursor.execute(f"LOCK {', '.join(self.rows)} IN EXCLUSIVE MODE")
                cursor.execute(ADVANCE_SEQUENCES, [list(self.sequences), list(self.sequences.values())])
            for table, rows in self.rows.items():
                cursor.execute(f"DELETE FROM {table}")
                if rows:
                    _write(cursor, table, self.columns[table], rows)
        ContentType.objects.clear_cache()


def _sequences(cursor):
    """SQLite needs none: a row that is inserted with its id advances the table's counter."""
    if connection.vendor == "sqlite":
        return {}
    cursor.execute("SELECT sequencename, last_value FROM pg_sequences WHERE last_value IS NOT NULL")
    return dict(cursor.fetchall())


def _columns(cursor, table):
    cursor.execute(f"SELECT * FROM {table} LIMIT 0")
    return [connection.ops.quote_name(column[0]) for column in cursor.description]


def _read(cursor, table, columns):
    if connection.vendor == "sqlite":
        # An expression has no declared type, so Django leaves its values as they are stored.
        values = ", ".join(f"+{column}" for column in columns)
        return cursor.execute(f"SELECT {values} FROM {table} ORDER BY rowid").fetchall()
    with cursor.copy(f"COPY (SELECT {', '.join(columns)} FROM {table} ORDER BY 1) TO STDOUT") as copy:
        return b"".join(copy)


def _write(cursor, table, columns, rows):
    target = f"{table} ({', '.join(columns)})"
    if connection.vendor == "sqlite":
        cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
    else:
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            copy.write(rows)
