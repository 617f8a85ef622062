"""The cells of Excel's binary formats: XLS through xlrd, and through calamine what that cannot read."""

import io

from panelbench.files.grid import Merge
from panelbench.files.workbooks.number_formats import formatted
from panelbench.files.workbooks.sheet import Sheet, address

SAVE_AS_XLSX = "Open the file in a spreadsheet, and save it as XLSX."


class Xls:
    def __init__(self, data: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.shown: dict[str, bool] = {sheet.name: sheet.visibility == 0 for sheet in self._book.sheets()}

    def sheet(self, title: str) -> Sheet:
        import xlrd

        source, sheet, blank = self._book.sheet_by_name(title), Sheet(title), []
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row)):
                if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    code = "d" if cell.ctype == xlrd.XL_CELL_DATE else self._format_code(cell.xf_index)
                    sheet.add(row, column, *formatted(float(cell.value), code, bool(self._book.datemode)))
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    sheet.add(row, column, xlrd.error_text_from_code.get(cell.value, "#ERROR"))
                elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                    blank.append(address(row, column))
                else:
                    sheet.add(row, column, bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
        sheet.merges = [Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in source.merged_cells]
        sheet.hidden_rows = [range(row, row + 1) for row, info in source.rowinfo_map.items() if info.hidden]
        sheet.hidden_columns = [range(column, column + 1) for column, info in source.colinfo_map.items() if info.hidden]
        if blank:
            message = (
                f"{len(blank):,} cell(s), first {blank[0]}, hold an empty text. In XLS, a formula that was never "
                "calculated looks the same."
            )
            sheet.doubts.append((message, SAVE_AS_XLSX))
        return sheet

    def _format_code(self, style: int) -> str:
        known = self._book.format_map.get(self._book.xf_list[style].format_key)
        return (known and known.format_str) or ""


class ValuesAlone:
    """`cause` starts the sentence that tells the user what is not seen."""

    def __init__(self, data: bytes, cause: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._cause = cause
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = (sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
        self.shown = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}

    def sheet(self, title: str) -> Sheet:
        message = f"{self._cause} error cells, merged cells, percent formats and hidden rows are not seen."
        sheet = Sheet(title, doubts=[(message, SAVE_AS_XLSX)])
        for row, cells in enumerate(self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)):
            for column, value in enumerate(cells):
                sheet.add(row, column, float(value) if type(value) is int else value)
        return sheet
