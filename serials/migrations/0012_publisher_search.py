from typing import Any

from django.db import migrations

import library.text
from library.plain_text import searchable

INDEXES = {"title_for_search": "search_text", "title_for_publisher_search": "publisher_text"}


def index(schema_editor: Any, name: str) -> None:
    """Let a search pass over the MARC records. SQLite loses such an index with each new column."""
    if schema_editor.connection.vendor == "sqlite":
        schema_editor.execute(
            f"CREATE INDEX IF NOT EXISTS {name}"
            f" ON serials_title (filing_title, id, {INDEXES[name]})"
        )


def fill_and_index(apps: Any, schema_editor: Any) -> None:
    titles = apps.get_model("serials", "Title").objects.using(schema_editor.connection.alias)
    rows = titles.exclude(publisher="").order_by().values_list("publisher", "pk")
    with schema_editor.connection.cursor() as cursor:
        cursor.executemany(
            "UPDATE serials_title SET publisher_text = %s WHERE id = %s",
            [(searchable(publisher), pk) for publisher, pk in rows],
        )
    for name in INDEXES:
        index(schema_editor, name)


def drop_publisher_index(apps: Any, schema_editor: Any) -> None:
    schema_editor.execute("DROP INDEX IF EXISTS title_for_publisher_search")


def keep_title_index(apps: Any, schema_editor: Any) -> None:
    index(schema_editor, "title_for_search")


class Migration(migrations.Migration):
    dependencies = [("serials", "0011_displaced_dates")]

    operations = [
        migrations.RunPython(migrations.RunPython.noop, keep_title_index),
        migrations.AddField(
            model_name="title",
            name="publisher_text",
            field=library.text.DerivedTextField(blank=True, editable=False),
        ),
        migrations.RunPython(fill_and_index, drop_publisher_index),
    ]
