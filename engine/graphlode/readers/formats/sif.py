"""Cytoscape's simple interaction format: a node, a relation and one or more targets on each line."""

from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown
from graphlode.readers.tables.layout import BLANKS


def read_sif(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name)
    text = decoded(file, options.encoding, records.report)
    # With a tab between fields anywhere, names may hold spaces.
    tabbed = any("\t" in content.strip() for content in text.lines())
    delimiter = options.delimiter or ("\t" if tabbed else " ")
    first_lines: dict[str, int] = {}
    for line, content in file.numbered(text.lines()):
        cells = (cell.strip(BLANKS) for cell in content.split(None if delimiter == " " else delimiter))
        fields = [cell for cell in cells if cell]
        if not fields or content.startswith(("# ", "#\n")):
            continue
        if len(fields) == 2:
            raise records.error(
                line,
                f"{shown(content.strip())} has two fields. "
                "A line holds a node alone, or a node, a relation and targets.",
            )
        for node in (fields[0], *fields[2:]):
            first_lines.setdefault(node, line)
        for target in fields[2:]:
            records.add_edge(line, fields[0], target, None, {"interaction": fields[1]})
    for node, line in first_lines.items():
        records.add_node(line, node, {})
    return records.sheets(typed=True)


FORMAT = Format("SIF", read_sif, suffixes=(".sif",))
