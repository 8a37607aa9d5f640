{% macro heading(id, name, size, level) %}
<w:style w:type="paragraph" w:styleId="{{ id }}">
  <w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/><w:next w:val="BodyText"/><w:qFormat/>
  <w:pPr>
    <w:keepNext/><w:spacing w:before="300" w:after="80"/>
    {% if level is not none %}<w:outlineLvl w:val="{{ level }}"/>{% endif %}
  </w:pPr>
  <w:rPr>{% if font %}<w:rFonts w:ascii="{{ font }}" w:hAnsi="{{ font }}" w:cs="{{ font }}"/>{% endif %}<w:b/><w:color w:val="{{ color }}"/><w:sz w:val="{{ size }}"/></w:rPr>
</w:style>
{% endmacro %}
{% macro small(id, name, keep) %}
<w:style w:type="paragraph" w:styleId="{{ id }}">
  <w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr>{% if keep %}<w:keepNext/>{% endif %}<w:spacing w:before="{{ 200 if keep else 40 }}" w:after="80"/></w:pPr>
  <w:rPr><w:sz w:val="19"/></w:rPr>
</w:style>
{% endmacro %}
{% macro own(name, paragraph, size) %}
<w:style w:type="paragraph" w:customStyle="1" w:styleId="{{ name | replace(" ", "") }}">
  <w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr>{{ paragraph | safe }}</w:pPr><w:rPr><w:sz w:val="{{ size }}"/></w:rPr>
</w:style>
{% endmacro %}
{% set tight = '<w:spacing w:before="20" w:after="20"/>' %}
{{ own("Compact", tight, 22) }}
{{ own("Address", tight ~ '<w:ind w:left="1000" w:hanging="1000"/>', 22) }}
{{ own("Contents 1", tight, 20) }}
{{ own("Contents 2", tight ~ '<w:ind w:left="300"/>', 20) }}
{{ own("Table Text", tight, 18) }}
{{ own("Table Text Kept", "<w:keepNext/>" ~ tight, 18) }}
{{ own("Provenance", "<w:keepNext/>" ~ tight, 13) }}
{{ own("Captioned Figure", '<w:keepNext/><w:spacing w:before="240" w:after="40"/>', 22) }}
{{ heading("Title", "Title", 40, none) }}
{{ heading("Heading1", "heading 1", 28, 0) }}
{{ heading("Heading2", "heading 2", 24, 1) }}
{{ heading("Heading3", "heading 3", 22, 2) }}
{{ small("TableCaption", "Table Caption", true) }}
{{ small("ImageCaption", "Image Caption", false) }}
{{ small("FootnoteText", "Footnote Text", false) }}
<w:style w:type="paragraph" w:default="1" w:styleId="Normal">
  <w:name w:val="Normal"/><w:qFormat/><w:rPr><w:sz w:val="22"/></w:rPr>
</w:style>
<w:style w:type="character" w:styleId="Hyperlink">
  <w:name w:val="Hyperlink"/><w:rPr><w:color w:val="{{ color }}"/></w:rPr>
</w:style>
<w:style w:type="table" w:default="1" w:styleId="Table">
  <w:name w:val="Table"/><w:qFormat/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="8"/></w:tblBorders>
    <w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders><w:vAlign w:val="bottom"/></w:tcPr>
  </w:tblStylePr>
</w:style>
