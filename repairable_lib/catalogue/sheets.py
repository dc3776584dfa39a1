"""Turn the bytes of a CSV, TSV or xlsx file into rows of cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .cells import Percentage

MOST_ROWS = 1_000_000
MOST_BYTES = 250_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
HEADER_SEARCH_ROWS = 100
DELIMITERS = ",;\t|"
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257",
              "cp932", "gb18030", "cp949", "cp950"]  # fmt: skip


class Sheet(NamedTuple):
    """One way to see the file as rows: a worksheet, or the text split at one delimiter."""

    rows: Iterator[Sequence[Any]]
    delimiter: str = ""
    title: str = ""


def too_large(size: str) -> ValueError:
    return ValueError(
        f"The file has {size}. The limit is {MOST_ROWS:,} rows and {MOST_BYTES // 10**6} MB "
        f"({MOST_UNPACKED_BYTES // 10**6:,} MB unpacked, for a workbook); split it."
    )


def _unmarked_encoding(data: bytes) -> str:
    """A guess at the code page of text that is not Unicode."""
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:200])
    western = sample.decode("cp1252", errors="replace")
    # Detectors misjudge a few short names. Western text has its accents one or two at a time,
    # and no signs such as ³ inside a word.
    if not re.search(r"\ufffd|[^\x00-\x7f]{3}|[A-Za-z][¡-¬¯-³¶-¿][A-Za-z]", western):
        return "cp1252"
    words = b" ".join(re.findall(rb"[^,;\t\n]*[\x80-\xff][^,;\t\n]*", sample[:20_000]))
    best = from_bytes(words, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _refuse_damaged_utf8(data: bytes, first_fault: int) -> None:
    """Reading nearly valid UTF-8 as a code page would garble all its good names."""
    text = data.decode("utf-8", errors="replace")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 3 * text.count("\ufffd"):
        row = data.count(b"\n", 0, first_fault) + 1
        raise ValueError(
            f"Row {row} has a character that is not UTF-8, unlike the rest. Retype it."
        )


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The file's text, and a note if its encoding had to be guessed."""
    notes = []
    if encoding is None:
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif (head := data[:2000]).count(0) > len(head) / 4:
            encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
        else:
            try:
                return data.decode("utf-8-sig"), []
            except UnicodeDecodeError as error:
                _refuse_damaged_utf8(data, error.start)
                encoding = _unmarked_encoding(data)
                notes.append(
                    f"The file does not state its encoding and was read as {encoding}. If names "
                    "look wrong, give the encoding, or save the file as UTF-8."
                )
    try:
        return data.decode(encoding).lstrip("\ufeff"), notes
    except LookupError:
        raise ValueError(f"encoding = {encoding!r} is unknown; try utf-8 or cp1252.") from None
    except UnicodeError:
        raise ValueError(f"The file is not {encoding} text. Save it as UTF-8 or xlsx.") from None


def _text_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = (match.group() for match in re.finditer(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    count = 0
    try:
        for row in reader:
            count += 1
            # An unclosed quote swallows whole rows, and would drop their items unseen.
            if any(cell.count(delimiter) >= 6 and "\n" in cell for cell in row):
                raise csv.Error
            yield row
    except csv.Error:
        raise ValueError(f'Row {count}: a quote (") seems never to be closed.') from None


def _cell_value(cell: Any) -> Any:
    """A cell's value. The number 123 formatted as 00123 is a part number, and keeps its zeros."""
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    if type(cell.value) in (int, float) and re.search(r'(?<!["\\])%', cell.number_format or ""):
        return Percentage(cell.value)
    return cell.value


def _damaged_workbook() -> ValueError:
    return ValueError("The file is not a readable xlsx workbook. Save it again as xlsx or CSV.")


def _worksheet_rows(worksheet: Any) -> Iterator[list[Any]]:
    worksheet.reset_dimensions()  # some programs state the used range wrongly
    try:
        for row in worksheet.iter_rows():
            yield [_cell_value(cell) for cell in row]
    except Exception as error:  # the zip and XML layers raise many kinds
        raise _damaged_workbook() from error


def _workbook_excess(data: bytes) -> str:
    """What makes a workbook too large, found without parsing it; empty if nothing does."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > MOST_UNPACKED_BYTES:
            return f"{unpacked / 1e6:,.0f} MB when unpacked"
        for name in archive.namelist():
            rows = 0
            with archive.open(name) as part:
                while "worksheets/" in name and (chunk := part.read(1 << 22)):
                    rows += chunk.count(b"</row>")
                    if rows > MOST_ROWS + HEADER_SEARCH_ROWS:
                        return f"over {MOST_ROWS:,} rows"
    return ""


def _worksheets(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        if not (excess := _workbook_excess(data)):
            with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except Exception as error:
        raise _damaged_workbook() from error
    if excess:
        raise too_large(excess)
    ordered = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    return [Sheet(_worksheet_rows(sheet), title=sheet.title) for sheet in ordered]


def sheets_of(data: bytes, encoding: str | None) -> tuple[list[Sheet], list[str]]:
    """Every way to read the file as rows, and notes on what was guessed."""
    if len(data) > MOST_BYTES:
        raise too_large(f"{len(data) / 1e6:,.0f} MB")
    if data.startswith(b"PK\x03\x04"):
        return _worksheets(data), []
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("The file is an old or encrypted Excel workbook. Save it as plain xlsx.")
    text, notes = decode(data, encoding)
    text = text.rstrip("\x1a\x00")  # end-of-file marks from old programs
    if "\x00" in text:
        raise ValueError("The file is not text. Save it as CSV, TSV or xlsx.")
    if (lines := max(text.count("\n"), text.count("\r"))) > MOST_ROWS + HEADER_SEARCH_ROWS:
        raise too_large(f"{lines:,} rows")
    return [Sheet(_text_rows(text, delimiter), delimiter) for delimiter in DELIMITERS], notes
