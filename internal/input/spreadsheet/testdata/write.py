"""Writes the synthetic workbooks in this folder with libraries other than ours.

Run it here with Debian's python3, python3-openpyxl and python3-xlwt.
"""

import datetime

import openpyxl
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

DAY = datetime.date(2024, 2, 29)
NUMBERS = [7, -7, 0.25, 18.62, -1.01, 1 / 3, 1.23874e11]


def write_xlsx(name: str, from_1904: bool) -> None:
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    sheet = book.worksheets[0]
    sheet.title = "入库 "
    sheet.append(["流量表"])
    sheet.merge_cells("A1:C1")
    sheet.append([DAY, DAY, 12.5, True])
    sheet["B2"].number_format = 'yyyy"年"m"月"'
    sheet["C2"].number_format = '0.0" m3/day"'
    sheet.append(NUMBERS)
    book.create_sheet("empty")
    book.save(name)


def write_xls(name: str, from_1904: bool) -> None:
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("入库 ")
    sheet.write_merge(0, 0, 0, 2, "流量表")
    sheet.write(1, 0, DAY, xlwt.easyxf(num_format_str="M/D/YY"))
    sheet.write(1, 1, DAY, xlwt.easyxf(num_format_str='yyyy"年"m"月"'))
    sheet.write(1, 2, 12.5, xlwt.easyxf(num_format_str='0.0" m3/day"'))
    sheet.write(1, 3, True)
    for column, number in enumerate(NUMBERS):
        sheet.write(2, column, number)
    if not from_1904:
        texts = book.add_sheet("texts")  # more than one record holds
        for row in range(60):
            texts.write(row, 0, str(row) + "水w"[row % 2] * 200)
    book.save(name)


write_xlsx("1900.xlsx", False)
write_xlsx("1904.xlsx", True)
write_xls("1900.xls", False)
write_xls("1904.xls", True)
