package sheet

import "errors"

func readXLS([]byte) ([]*Grid, error) {
	return nil, errors.New("is an Excel 97-2003 workbook, or has a password; save as .xlsx without a password")
}
