"""Writes real data files into the working directory."""

import decimal

import pyarrow as pa
import pyarrow.parquet as pq

fields = [
    pa.field("id", pa.int64(), nullable=False),
    pa.field("note", pa.string()),
    pa.field("small", pa.uint8()),
    pa.field("price", pa.decimal128(9, 2)),
    pa.field("day", pa.date32()),
    pa.field("at", pa.timestamp("ms", "UTC")),
    pa.field("local", pa.timestamp("ns")),
    pa.field("clock", pa.time64("us")),
    pa.field("digest", pa.binary(4)),
    pa.field("nothing", pa.null()),
    pa.field("tags", pa.list_(pa.string())),
    pa.field("counts", pa.map_(pa.string(), pa.int32())),
    pa.field("size", pa.struct([pa.field("width", pa.float64(), nullable=False)])),
]


def write(name, columns, rows=(), **options):
    pq.write_table(pa.Table.from_pylist(list(rows), pa.schema(columns)), name, **options)


write("base.parquet", fields, [{"id": 1, "note": "a", "price": decimal.Decimal("1.50"), "tags": ["x"]}])
write("legacy.parquet", fields, use_compliant_nested_type=False, compression="gzip")
write(
    "edited.parquet",
    [field for field in fields if field.name not in ("note", "at", "tags")]
    + [
        pa.field("at", pa.timestamp("us", "UTC")),
        pa.field("tags", pa.list_(pa.int32())),
        pa.field("weight", pa.int32(), nullable=False),
        pa.field("colour", pa.string()),
    ],
)
with open("printed.parquet.txt", "w") as printed:
    printed.write(str(pq.ParquetFile("base.parquet").schema).split("\n", 1)[1])
