"""Maps the models' fields to Aleph's columns, for both the import and the export."""

from serials.exchange.aleph.rows import OWN


def _own(names: str) -> dict[str, str]:
    return {name: OWN + name.upper() for name in names.split()}


_COPY = {
    "sublibrary": "SUB_LIBRARY",
    "item_status": "ITEM_STATUS",
    "collection": "COLLECTION",
    "item_statistic": "ITEM_STATISTIC",
    "temporary_location": "TEMP_LOCATION",
    "copy_id": "COPY_ID",
    "remote_storage": "DEPOSITORY_ID",
}
PERIOD = _COPY | {
    "script_code": "ALPHA",
    "starts_on": "COPY_FROM_DATE",
    "vendor_order_number": "VENDOR_ORDER_NUMBER",
    "order_number": "ORDER_NUMBER",
    "delivery_type": "DELIVERY_TYPE",
    "first_claim_days": "DELAY",
    "direct_delivery": "DIRECT_DELIVERY",
    "call_number_type": "LOCATION_TYPE",
    "call_number": "LOCATION",
    "second_call_number_type": "LOCATION_2_TYPE",
    "second_call_number": "LOCATION_2",
    "print_label": "LABEL",
    "discard_bind": "DISCARD_BIND",
    "claiming": "CLAIM",
    "second_claim_days": "CLAIM_2",
    "third_claim_days": "CLAIM_3",
    "later_claim_days": "CLAIM_4",
    "note": "NOTE",
    "check_in_note": "CHECK_IN_NOTE",
}
ITEM = _COPY | {
    "barcode": "BARCODE",
    "media_type": "MATERIAL",
    "call_number_type": "CALL_NO_TYPE",
    "call_number": "CALL_NO",
    "second_call_number_type": "CALL_NO_2_TYPE",
    "second_call_number": "CALL_NO_2",
    "expected_on": "EXPECTED_ARRIVAL_DATE",
    "arrived_on": "ARRIVAL_DATE",
}
ISSUE = _own("predicted date")
# Present in our own dumps, whose values need no tidying or estimating.
OWN_DUMP = ISSUE["predicted"]
ROUTING_LIST = {
    "position": "SORT_ORDER",
    "script_code": "ALPHA",
    "budget": "BUDGET",
    "days_per_member": "LOAN_DAYS",
    "lends": "LOAN",
    "note": "NOTE",
}
ROUTING_MEMBER = {"script_code": "ALPHA", "priority": "PRIORITY", "group": "GROUP"}
SCHEDULE = {
    "first_date": "ISSUE_DATE",
    "volume_every": "VOLUME_PERIOD",
    "volume_unit": "VOLUME_PERIOD_TYPE",
    "issues_per_volume": "NO_ISSUE_PER_VOLUME",
    "issue_every": "INTERVAL_COUNT",
    "issue_unit": "INTERVAL_TYPE",
    "year": "YEAR",
    "volume": "VOLUME",
    "number": "ISSUE_NUMBER",
    "part": "PART",
    "description": "DESCRIPTION",
    **_own("anchor issue_names"),
}
VENDOR = {"name": "VENDOR_NAME"} | _own(
    "account_number language claim_deadline_days edi_id edi_sender_id edi_id_type "
    "edi_sender_id_type edi_document_code edi_association_code edi_sends_status edi_sends_totals "
    "note"
)
SEND_TYPE = _own("send_type")
PATRON = {"name": "NAME"} | _own("location barcode")
BORROWER = {"borrower_status": "BOR_STATUS"}

# Z30_ITEM_PROCESS_STATUS for each Item.State that has one.
PROCESS_STATUSES = {
    "expected": "NA",
    "not_published": "NP",
    "missing": "MI",
    "damaged": "DM",
    "withdrawn": "WD",
}
CLAIMED = "CL"
