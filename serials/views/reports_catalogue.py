"""This module lists the reports that get a route."""

from serials.views.shared.report_definitions import REPORTS, Report

__all__ = ["REPORTS", "Report"]
