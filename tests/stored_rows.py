"""A database's rows, copied out and put back as they were, past the models and their signals."""

from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction


class StoredRows:
    """The rows that the models' tables hold now."""

    def __init__(self):
        tables = connection.introspection.django_table_names(only_existing=True, include_views=False)
        with connection.cursor() as cursor:
            # By name, because a test that migrates back and forth may leave the columns in another order.
            self.columns = {table: _columns(cursor, table) for table in sorted(tables)}
            self.rows = {table: _read(cursor, table, columns) for table, columns in self.columns.items()}
            self.counters = {table: _counter(cursor, table) for table, rows in self.rows.items() if rows}

    def without(self, earlier):
        """Keeps only the tables that have changed since the earlier copy."""
        self.rows = {table: rows for table, rows in self.rows.items() if rows != earlier.rows[table]}
        return self

    def still_fill(self, tables):
        """Whether those tables hold the copied rows, and no others."""
        with connection.cursor() as cursor:
            return all(_read(cursor, table, self.columns[table]) == self.rows[table] for table in tables)

    def put_back(self):
        """Replaces what the copied tables hold. Where there were rows, ids go on from the last of them."""
        with transaction.atomic(), connection.cursor() as cursor:
            for table, rows in self.rows.items():
                cursor.execute(f"DELETE FROM {table}")
                if rows:
                    _write(cursor, table, self.columns[table], rows)
                if counter := self.counters.get(table):
                    _set_counter(cursor, *counter)
        ContentType.objects.clear_cache()


def _counter(cursor, table):
    """The name and the value of what numbers the table's rows, or None."""
    if connection.vendor == "sqlite":
        cursor.execute("SELECT name, seq FROM sqlite_sequence WHERE name = %s", [table])
        return cursor.fetchone()
    for sequence in connection.introspection.get_sequences(cursor, table):
        cursor.execute(f"SELECT %s, last_value FROM {sequence['name']}", [sequence["name"]])
        return cursor.fetchone()
    return None


def _set_counter(cursor, name, value):
    if connection.vendor == "sqlite":
        cursor.execute("UPDATE sqlite_sequence SET seq = %s WHERE name = %s", [value, name])
    else:
        cursor.execute("SELECT setval(%s, %s)", [name, value])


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
