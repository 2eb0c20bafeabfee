"""One PDF from several documents. A layout holds every cell in memory, so a very long table is printed in parts."""

import gc
import io
from collections.abc import Callable, Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject, NumberObject

from reportgen.render.document.model import Document

Printer = Callable[[Document, int], bytes]  # it is also given the number of the first page


def _top_tag(catalogue: Any) -> Any:
    return catalogue["/StructTreeRoot"]["/K"][0].get_object()


def _parent_tree(catalogue: Any) -> Any:
    """Keys and values in turn: what leads from the marks on each page back to their tags."""
    return catalogue["/StructTreeRoot"]["/ParentTree"]["/Nums"]


def _append(whole: PdfWriter, part: PdfReader) -> None:
    """Add a part's pages with their tags. Only the first part may hold links."""
    pages = [whole.add_page(page) for page in part.pages]
    top, own_top = _top_tag(whole.root_object), _top_tag(part.root_object)
    del own_top["/P"]  # or the copy would take the part's whole catalogue along
    copy = own_top.clone(whole)
    copy.update({NameObject("/S"): NameObject("/Part"), NameObject("/P"): top.indirect_reference})
    top["/K"].append(copy.indirect_reference)

    parents, own_parents = _parent_tree(whole.root_object), _parent_tree(part.root_object)
    tags_by_key = dict(zip(own_parents[::2], own_parents[1::2], strict=True))
    for page, own_page in zip(pages, part.pages, strict=True):
        key = page[NameObject("/StructParents")] = NumberObject(parents[-2] + 1)
        parents += [key, tags_by_key[own_page["/StructParents"]].clone(whole)]
    whole.reset_translation(part)


def print_in_parts(printer: Printer, documents: Sequence[Document]) -> bytes:
    first, *others = documents
    whole = PdfWriter(clone_from=io.BytesIO(printer(first, 1)))
    for document in others:
        gc.collect()
        _append(whole, PdfReader(io.BytesIO(printer(document, len(whole.pages) + 1))))
    catalogue: Any = whole.root_object
    catalogue["/StructTreeRoot"].pop("/ParentTreeNextKey", None)
    buffer = io.BytesIO()
    whole.write(buffer)
    return buffer.getvalue()
