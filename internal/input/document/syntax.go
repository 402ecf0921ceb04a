package document

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/tailrace-hydro/tailrace/internal/i18n"
	"github.com/tailrace-hydro/tailrace/internal/invalid"
)

// syntaxError places a parser's error and adds the likeliest fix.
func syntaxError(name string, text []byte, err error) error {
	failure, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return invalid.New(name, msgBadYAML.With(err))
	}
	line, cause := max(failure.Mark.Line, 1), parserPhrase(failure.Message)
	first := line
	if start := failure.ContextMark.Line; start > 0 && start < line {
		first = start
		cause = msgWithinConstruct.With(cause, parserPhrase(failure.ContextMsg), start)
	}
	fix := msgCheckSyntax
	number := 0
	for content := range strings.Lines(string(text)) {
		number++
		if nearError := number == first || number == line || number == line-1; !nearError {
			continue
		}
		content, _, _ = strings.Cut(content, "#")
		switch trimmed := strings.TrimSpace(content); {
		case strings.HasPrefix(trimmed, "```"):
			fix = msgRemoveFence.With(number)
		case strings.HasPrefix(trimmed, "//"):
			fix = msgCommentWithHash.With(number)
		case strings.HasPrefix(strings.TrimLeft(content, " "), "\t") && !bytes.HasPrefix(text, []byte("{")):
			fix = msgIndentWithSpaces.With(number)
		case strings.ContainsAny(content, "：，［］｛｝\u3000"):
			fix = msgFullWidthPunctuation.With(number)
		}
	}
	return invalid.New(fmt.Sprintf("%s:%d", name, line), msgBadYAMLWithFix.With(cause, fix))
}

// parserPhrase looks up one of the fixed phrases that the YAML library gives in place
// of error codes. A rare one stays as the library wrote it.
func parserPhrase(phrase string) i18n.Message {
	for _, known := range parserPhrases {
		if known.English() == phrase {
			return known
		}
	}
	return i18n.Verbatim(phrase)
}

var parserPhrases = []i18n.Message{
	i18n.Define("yaml.bad_character", "found character that cannot start any token", "出现了不能用在此处的字符"),
	i18n.Define("yaml.open_list", "did not find expected ',' or ']'", "缺少“,”或“]”"),
	i18n.Define("yaml.open_map", "did not find expected ',' or '}'", "缺少“,”或“}”"),
	i18n.Define("yaml.no_key", "did not find expected key", "此处应为键"),
	i18n.Define("yaml.no_content", "did not find expected node content", "此处缺少内容"),
	i18n.Define("yaml.no_dash", "did not find expected '-' indicator", "列表项缺少“-”"),
	i18n.Define("yaml.no_colon", "could not find expected ':'", "缺少“:”"),
	i18n.Define("yaml.misplaced_value", "mapping values are not allowed in this context", "此处不能出现“键: 值”"),
	i18n.Define("yaml.misplaced_item", "block sequence entries are not allowed in this context", "此处不能出现列表项"),
	i18n.Define("yaml.early_end", "found unexpected end of stream", "文件意外结束"),
	i18n.Define("yaml.bad_escape", "found unknown escape character", "出现了无法识别的转义字符"),
	i18n.Define("yaml.tab", "found a tab character that violates indentation", "缩进中含有 Tab"),
	i18n.Define("yaml.in_flow_list", "while parsing a flow sequence", "方括号列表"),
	i18n.Define("yaml.in_flow_map", "while parsing a flow mapping", "花括号键值组"),
	i18n.Define("yaml.in_flow_node", "while parsing a flow node", "括号中的内容"),
	i18n.Define("yaml.in_map", "while parsing a block mapping", "键值组"),
	i18n.Define("yaml.in_list", "while parsing a block collection", "列表"),
	i18n.Define("yaml.in_key", "while scanning a simple key", "键"),
	i18n.Define("yaml.in_plain_text", "while scanning a plain scalar", "值"),
	i18n.Define("yaml.in_quoted_text", "while scanning a quoted scalar", "引号中的文本"),
	i18n.Define("yaml.in_next_token", "while scanning for the next token", "下一项"),
}
