"""Lists the columns of the fixed-width files, in the notation of Aleph's table documents."""

import re
from typing import NamedTuple


class Column(NamedTuple):
    name: str
    numeric: bool
    start: int
    end: int

    @property
    def width(self) -> int:
        return self.end - self.start


Layout = tuple[Column, ...]


def _layout(pictures: str) -> Layout:
    columns: list[Column] = []
    for name, kind, width in re.findall(r"(\w+):([9X])\((\d+)\)", pictures):
        start = columns[-1].end if columns else 0
        columns.append(Column(name, kind == "9", start, start + int(width)))
    return tuple(columns)


LAYOUTS = {
    "Z16": _layout("""
        DOC_NUMBER:9(9) COPY_SEQUENCE:9(5) SEQUENCE:9(3) ALPHA:X(1) SUB_LIBRARY:X(5)
        COPY_FROM_DATE:9(8) COPY_TO_DATE:9(8) VENDOR_CODE:X(20) VENDOR_ORDER_NUMBER:X(30)
        ORDER_NUMBER:X(30) DELIVERY_TYPE:X(2) DELAY:9(3) ID:X(12) DIRECT_DELIVERY:X(1)
        ITEM_STATUS:X(2) COLLECTION:X(5) LOCATION_TYPE:X(1) LOCATION:X(80) LOCATION_2_TYPE:X(1)
        LOCATION_2:X(80) LABEL:X(1) DISCARD_BIND:X(2) CLAIM:X(1) CLAIM_2:9(3) CLAIM_3:9(3)
        CLAIM_4:9(3) NOTE:X(100) CHECK_IN_NOTE:X(300) ITEM_STATISTIC:X(10) HOL_DOC_NUMBER:9(9)
        TEMP_LOCATION:X(1) COPY_ID:X(5) DEPOSITORY_ID:X(5)
    """),
    "Z18": _layout("""
        DOC_NUMBER:9(9) COPY_SEQUENCE:9(5) ROUT_SEQUENCE:9(2) SORT_ORDER:9(4) ALPHA:X(1) ID:X(12)
        BUDGET:X(50) STATUS:X(2) LOAN_DAYS:9(2) LOAN:X(1) NOTE:X(200)
    """),
    "Z14": _layout("""
        DOC_NUMBER:9(9) COPY_SEQUENCE:9(5) ROUT_SEQUENCE:9(2) KEY_ID:X(12) ALPHA:X(1) ID:X(12)
        PRIORITY:9(2) GROUP:9(2)
    """),
    "Z301": _layout("SUB_LIBRARY:X(5) TODAY_DATE:9(8) NO_LINES:9(4) LINE:X(28000)"),
    "Z30": _layout("""
        DOC_NUMBER:9(9) ITEM_SEQUENCE:9(6) BARCODE:X(30) SUB_LIBRARY:X(5) MATERIAL:X(5)
        ITEM_STATUS:X(2) OPEN_DATE:9(8) UPDATE_DATE:9(8) UNUSED:X(46) COLLECTION:X(5)
        CALL_NO_TYPE:X(1) CALL_NO:X(80) UNUSED:X(80) CALL_NO_2_TYPE:X(1) CALL_NO_2:X(80)
        UNUSED:X(80) DESCRIPTION:X(200) NOTE_OPAC:X(200) NOTE_CIRCULATION:X(200)
        NOTE_INTERNAL:X(200) UNUSED:X(30) INVENTORY_NUMBER:X(20) UNUSED:X(60) REC_KEY_2:9(19)
        UNUSED:X(70) ISSUE_DATE:9(8) EXPECTED_ARRIVAL_DATE:9(8) ARRIVAL_DATE:9(8)
        ITEM_STATISTIC:X(10) ITEM_PROCESS_STATUS:X(2) COPY_ID:X(5) HOL_DOC_NUMBER:9(9)
        TEMP_LOCATION:X(1) ENUMERATION_A:X(20) ENUMERATION_B:X(20) ENUMERATION_C:X(20)
        ENUMERATION_D:X(20) ENUMERATION_E:X(20) ENUMERATION_F:X(20) ENUMERATION_G:X(20)
        ENUMERATION_H:X(20) CHRONOLOGICAL_I:X(20) CHRONOLOGICAL_J:X(20) CHRONOLOGICAL_K:X(20)
        CHRONOLOGICAL_L:X(20) CHRONOLOGICAL_M:X(20) SUPP_INDEX_O:X(30) 85X_TYPE:X(1)
        DEPOSITORY_ID:X(5) LINKING_NUMBER:9(9) UNUSED:X(4) PROCESS_STATUS_DATE:9(8)
    """),
}
# Z301_LINE holds up to MOST_RULES of these.
RULE = _layout("""
    ITEM_STATUS:X(2) BORROWER_STATUS:X(2) OP_DATE:X(1) PAR_DATE:9(8) DUE_DATE:9(8) OP_HOUR:X(1)
    PAR_HOUR:9(4) DUE_HOUR:9(4) OP_REQ_DATE:X(1) PAR_REQ_DATE:9(8) DUE_REQ_DATE:9(8)
    OP_REQ_HOUR:X(1) PAR_REQ_HOUR:9(4) DUE_REQ_HOUR:9(4)
""")
MOST_RULES = 500

# The numbers that make up a REC_KEY.
KEYS = {
    "Z16": LAYOUTS["Z16"][:3],
    "Z18": LAYOUTS["Z18"][:3],
    "Z14": LAYOUTS["Z14"][:3],
    "Z30": LAYOUTS["Z30"][:2],
    "Z08": LAYOUTS["Z16"][:1],
}
