<worksheet><cols><col min="4" max="4" hidden="1"/></cols><sheetData>
<row r="1"><c r="A1" t="inlineStr"><is><r><t>si_x000D_te</t></r></is></c><c t="str"><v>date</v></c><c t="s"><v>0</v></c></row>
<row r="2"><c r="A2"><v>7</v></c><c s="1"><v>37072</v></c><c><f>1+1</f><v>2</v></c><c t="b"><v>1</v></c></row>
<row r="3" hidden="1"><c r="B3" t="d"><v>2002-06-30T08:00:00</v></c><c><v>12.5</v></c><c t="e"><v>#N/A</v></c></row>
<row r="4"><c r="A4"><v>8</v></c><c><v>2003</v></c><c><v>9</v></c><c><f>A1</f></c></row>
</sheetData><mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="C4:D4"/></mergeCells></worksheet>
