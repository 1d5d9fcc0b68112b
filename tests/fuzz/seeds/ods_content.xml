<document-content><automatic-styles><style name="h"><table-properties display="false"/></style></automatic-styles>
<body><spreadsheet><table name="A" style-name="v"><table-column number-columns-repeated="3"/><table-column visibility="collapse"/>
<table-row><table-cell><p>si<s c="2"/><span>te</span></p></table-cell><table-cell><p>year</p></table-cell><table-cell><p>count</p></table-cell></table-row>
<table-row-group><table-row><table-cell number-rows-spanned="3" number-columns-spanned="1"><p>North</p></table-cell>
<table-cell value-type="float" value="2001" number-columns-repeated="2"/><table-cell value-type="time" time-value="PT08H30M00S"/></table-row>
<table-row number-rows-repeated="2" visibility="filter"><covered-table-cell/><table-cell value-type="date" date-value="2002-06-30"/>
<table-cell formula="=1/2" value-type="percentage" value="0.5"/><table-cell formula="=1/0"><p>#DIV/0!</p></table-cell></table-row>
</table-row-group></table></spreadsheet></body></document-content>
