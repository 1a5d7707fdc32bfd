"""Data frames of any library, as Arrow tables and as the CSV that Throng's readers take."""

import sys
from collections.abc import Iterator
from typing import Any

from ._errors import refusal


def is_frame(value: object) -> bool:
    return hasattr(value, "__arrow_c_stream__") and not hasattr(value, "dtype")


def is_pandas(value: object, kind: str) -> bool:
    """Whether it is pandas' `DataFrame` or `Series`, without importing pandas to find out."""
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], kind))


def is_blank(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    is_of_pandas = pandas is not None and (value is pandas.NA or value is pandas.NaT)
    return value is None or is_of_pandas or (isinstance(value, float) and value != value)


def as_text(value: object) -> str | None:
    """A value as a cell of a file. Several values are joined as Throng writes several picks."""
    if is_blank(value):
        return None
    if isinstance(value, set | frozenset):
        value = sorted(map(str, value))
    return "|".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def to_array(values: Any) -> Any:
    """The values in Arrow, or None if they are of mixed types or of one that Arrow lacks."""
    import pyarrow

    try:
        return pyarrow.array(values, from_pandas=True)
    except (pyarrow.ArrowException, OverflowError, TypeError, ValueError):
        return None


def to_table(frame: Any, keyword: str) -> Any:
    """A frame's columns, after those of its index if that has a name."""
    import pyarrow

    if is_pandas(frame, "DataFrame"):
        levels = [name for name in frame.index.names if name is not None and name not in frame]
        columns = [(name, frame.index.get_level_values(name)) for name in levels]
        arrays = []
        for _, column in (*columns, *frame.items()):
            is_of_ranges = "interval" in str(getattr(column.dtype, "categories", column).dtype)
            array = None if is_of_ranges else to_array(column)
            arrays.append(to_array(list(map(as_text, column))) if array is None else array)
        table = pyarrow.Table.from_arrays(arrays, [str(name) for name in (*levels, *frame)])
    else:
        table = pyarrow.table(frame)
    if table.num_columns == 0:
        raise refusal(keyword, "the data frame has no columns")
    if table.num_rows == 0:
        raise refusal(keyword, "the data frame has no rows")
    names = table.column_names
    if len(set(names)) < len(names):
        repeated = next(name for name in names if names.count(name) > 1)
        raise refusal(keyword, f"the data frame has two columns called {repeated!r}")
    return table


def decoded(column: Any) -> Any:
    """Categories as their values, and any text in the layout that all of Arrow's functions take."""
    import pyarrow

    if pyarrow.types.is_dictionary(column.type):
        chunks = column.chunks
        column = pyarrow.chunked_array(
            [decoded(chunk.dictionary).take(chunk.indices) for chunk in chunks]
        )
    is_text = str(column.type) in ("string", "string_view")
    return column.cast(pyarrow.large_string()) if is_text else column


def for_csv(column: Any) -> Any:
    import pyarrow
    import pyarrow.compute as compute
    from pyarrow import types

    column = decoded(column)
    kind = column.type
    if types.is_floating(kind):
        column = column.cast(pyarrow.float64()) if types.is_float16(kind) else column
        column = compute.if_else(compute.is_nan(column), None, column)
        try:
            # Large whole numbers, such as ids, would otherwise be written with an exponent.
            return column.cast(pyarrow.int64())
        except pyarrow.ArrowInvalid:
            return column
    if types.is_timestamp(kind):
        seconds = column.cast(pyarrow.timestamp("s"), safe=False)
        days = seconds.cast(pyarrow.date32())
        has_only_days = compute.all(compute.equal(days.cast(seconds.type), seconds)).as_py()
        return days if has_only_days else seconds
    if types.is_duration(kind):
        return compute.divide(column.cast(pyarrow.duration("us"), safe=False).cast("int64"), 1e6)
    tests = (
        types.is_integer,
        types.is_boolean,
        types.is_large_string,
        types.is_date,
        types.is_decimal,
    )
    if any(test(kind) for test in tests):
        return column
    return pyarrow.array(list(map(as_text, column.to_pylist())), pyarrow.large_string())


def as_texts(column: Any) -> Any:
    """Ids as the readers saw them."""
    return for_csv(column).cast("large_string")


def changed_columns(frame: Any) -> Iterator[str]:
    """A sentence for each column whose type a double cannot keep."""
    from pyarrow import types

    for field in to_table(frame, "table").schema:
        if types.is_duration(field.type):
            yield f"The column {field.name!r} is learnt as a number of seconds."
        elif types.is_dictionary(field.type) and field.type.ordered:
            if "string" in str(field.type.value_type):
                yield f"The column {field.name!r} is learnt without the order of its categories."


def to_csv(table: Any) -> bytes:
    import pyarrow
    import pyarrow.csv

    sink = pyarrow.BufferOutputStream()
    columns = [for_csv(column) for column in table.columns]
    pyarrow.csv.write_csv(pyarrow.Table.from_arrays(columns, table.column_names), sink)
    return bytes(sink.getvalue())


def to_pandas(table: Any) -> Any:
    """Whole numbers and booleans stay what they are where they have blanks."""
    import pandas
    import pyarrow

    nullable = {pyarrow.int64(): pandas.Int64Dtype(), pyarrow.bool_(): pandas.BooleanDtype()}
    frame = table.to_pandas(date_as_object=False)
    for name, column in zip(table.column_names, table.columns, strict=True):
        if column.null_count and column.type in nullable:
            frame[name] = column.to_pandas(types_mapper=nullable.get)
    return frame
