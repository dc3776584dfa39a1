"""The sheets of an xlsx, xls or ods workbook, read by calamine.

Calamine gives values only. It would read a formula that was never calculated as 0 or as nothing,
20% as 0.2 and the part number 00123 as 123. So such cells are first rewritten as text.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from html import unescape
from typing import Any
from xml.etree import ElementTree

from repairable_lib.helpers.checks import Refusal

from .sheet import MOST_UNPACKED_BYTES, SHOWN_AS_PERCENT, Sheet, too_large

ZIP, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_CELLS = 60_000_000
UNCALCULATED = b"=(never calculated)"
FORMULA = rb"\s*<f(?:[^>]*/>|[^>]*>[^<]*</f>)\s*"
Styles = dict[bytes, tuple[bytes, int, bytes]]


def _text_cell(attributes: bytes, text: bytes) -> bytes:
    return b'<c%s t="str"><v>%s</v></c>' % (re.sub(rb' t="\w+"', b"", attributes), text)


def _telling_styles(styles: bytes) -> Styles:
    """By style, what it shows: a mark before a percentage, a width to pad to, and a unit after."""
    root, found = ElementTree.fromstring(styles), {}
    codes = {x.get("numFmtId"): x.get("formatCode", "") for x in root.iterfind("{*}numFmts/*")}
    for index, style in enumerate(root.iterfind("{*}cellXfs/*")):
        code = ({"9": "%", "10": "%"} | codes).get(style.get("numFmtId", ""), "")
        if "%" in re.sub(r'"[^"]*"|[\\_*].|\[.*?\]', "", code):  # not as a label or as padding
            found[b"%d" % index] = SHOWN_AS_PERCENT.encode(), 0, b""
        elif re.fullmatch("00+", code):
            found[b"%d" % index] = b"", len(code), b""
        elif unit := re.search(r'(?i)[0#] ?"([ /]*(per )?(mo\w*|wk|weeks?|days?|k|m))"', code):
            found[b"%d" % index] = b"", 0, unit[1].encode()
    return found


def _refuse_a_stray_cell(xml: bytes) -> None:
    """Calamine sets memory aside for the whole rectangle, and ends the process if it cannot."""
    last = re.match(rb'<c r="[A-Z]+(\d+)', xml[xml.rfind(b"<c ", 0, xml.rfind(b"</c>")) :][:30])
    if last and (height := int(last[1])) * 16_384 > MOST_CELLS:
        for letters in set(re.findall(rb'<c r="([A-Z][A-Z]+)\d+"[^>/]*>', xml)):
            width = sum((x - 64) * 26**place for place, x in enumerate(reversed(letters)))
            if height * width > MOST_CELLS:
                place = f"row {height:,} and column {letters.decode()}"
                raise Refusal(f"The workbook has cells as far out as {place}. Delete stray ones.")


def _mend_xlsx(xml: bytes, styles: Styles, never_calculated: bool) -> bytes:
    if prefix := re.search(rb"<(\w+:)worksheet", xml[:1000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    _refuse_a_stray_cell(xml)
    xml = xml.replace(b' t="e"', b' t="str"')  # errors such as #REF!
    if b"</f>" in xml:
        # Programs that cannot calculate store nothing, or store 0 and ask Excel to calculate.
        stored = rb"(?:<v ?/>|<v>0?</v>)?" if never_calculated else rb"(?:<v ?/>|<v></v>)?"
        empty = rb'<c((?![^>]*t="(?:str|inlineStr)")[^>/]*)>' + FORMULA + stored + rb"\s*</c>"
        xml = re.sub(empty, lambda cell: _text_cell(cell[1], UNCALCULATED), xml)

    def as_shown(cell: re.Match[bytes]) -> bytes:
        attributes, style, value = cell.groups()
        before, width, after = styles[style]
        if re.search(rb' t="(?!n")', attributes) or (width and not value.isdigit()):
            return cell[0]
        return _text_cell(attributes, before + value.zfill(width) + after)

    styled = rb'<c((?: [rt]="\w+")* s="(%s)"[^>/]*)>' % b"|".join(styles)
    styled += rb"(?:%s)?\s*<v>([^<]+)</v>\s*</c>" % FORMULA
    return re.sub(styled, as_shown, xml) if styles else xml


def _mend_ods(xml: bytes) -> bytes:
    def as_shown(cell: re.Match[bytes]) -> bytes:
        tag, value = cell[0], re.search(rb'office:value="([^"]*)"', cell[0])
        if value and b'value-type="percentage"' in tag:
            text = SHOWN_AS_PERCENT.encode() + value[1]
        elif b"office:value-type=" not in tag and tag.endswith(b"/>"):
            text = UNCALCULATED
        else:
            return tag
        rest = re.sub(rb' office:value(-type)?="[^"]*"', b"", tag[len(b"<table:table-cell") :])
        start = b'<table:table-cell office:value-type="string" office:string-value="%s"' % text
        return start + rest

    return re.sub(rb'<table:table-cell [^>]*(?:"percentage"|table:formula=)[^>]*>', as_shown, xml)


def _mend_xls(data: bytes) -> bytes:
    """Make NaN of each formula's result that is an error, or that Excel never worked out."""
    kinds = b"\x02" if b"\xc1\x01\x08\x00\xc1\x01" in data else b"\x02\x03"  # Excel's RecalcId
    formula = rb"(\x06\x00.\x00.{6})[%s]\x00.\x00\x00\x00\xff\xff" % kinds
    return re.sub(formula, lambda x: x[1] + b"\0\0\0\0\0\0\xf8\x7f", data, flags=re.S)


def _asides(parts: dict[str, bytes]) -> tuple[str, ...]:
    """What a reader sees and calamine does not: pop-up comments, and formats such as "per qtr"."""
    found = re.findall(rb"&quot;( ?(?:per |/)[\w ]+)&quot;", parts.get("xl/styles.xml", b""))
    for name in filter(re.compile(r"comments?\d*\.xml$|^content\.xml$").search, parts):
        comments = re.findall(rb"(?s)<(comment|office:annotation)[ >](.*?)</\1>", parts[name])
        found += [re.sub(rb"<dc:.*?</dc:\w+>|^[^<>]*>|<[^>]*>", b" ", xml) for _, xml in comments]
    return tuple(" ".join(unescape(x.decode(errors="replace")).split()) for x in found)


def _mend_archive(data: bytes) -> tuple[bytes, dict[str, Any]]:
    """The mended xlsx or ods file, and what else a `Sheet` should know of it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > MOST_UNPACKED_BYTES:
            raise too_large(f"{size / 1e6:,.0f} MB when unpacked")
        parts = {name: archive.read(name) for name in archive.namelist()}
    formats = parts.get("xl/styles.xml", b"<none/>")
    styles = _telling_styles(formats)
    hides_thousands = bool(re.search(rb'formatCode="[^"]*[0#],+(?![0#?,])', formats))
    about = {"hides_thousands": hides_thousands, "asides": _asides(parts)}
    never_calculated = re.search(b'fullCalcOnLoad="(1|true)"', parts.get("xl/workbook.xml", b""))
    with zipfile.ZipFile(mended := io.BytesIO(), "w") as archive:
        while parts:
            name, part = parts.popitem()
            if re.search(r"worksheets/[^/]+\.xml$", name):
                part = _mend_xlsx(part, styles, bool(never_calculated))
            archive.writestr(name, _mend_ods(part) if name == "content.xml" else part)
    return mended.getvalue(), about


def workbook_sheets(data: bytes) -> Iterator[Sheet]:
    """Each worksheet that is not empty, the visible ones first."""
    import python_calamine as calamine

    try:
        data, about = _mend_archive(data) if data.startswith(ZIP) else (_mend_xls(data), {})
        bytes(5 * len(data) // 2)  # raises MemoryError, where calamine would end the process
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        del data  # unpacked, it is large
        tabs = [x for x in book.sheets_metadata if x.typ == calamine.SheetTypeEnum.WorkSheet]
        for tab in sorted(tabs, key=lambda x: x.visible != calamine.SheetVisibleEnum.Visible):
            found = book.get_sheet_by_name(tab.name)
            if found.start is not None:
                rows = found.iter_rows()
                yield Sheet.of(rows, found.start[1], title=tab.name, **about)
    except calamine.PasswordError:
        raise Refusal("The workbook has a password. Save it without one, or as CSV.") from None
    except (ValueError, MemoryError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # zip and XML raise many kinds, and a Rust panic is no Exception
        raise Refusal("The file is not a readable xlsx, xls or ods. Save it again.") from error
