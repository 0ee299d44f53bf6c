// Colours for each syntax. A group's name is the class of what it matches.

import { h } from "./dom.js";

const STRING = /(?<string>"(?:[^"\\\n]|\\.)*")/;
const ATTRIBUTE = /(?<attribute>@[\w-]+)/;

const SYNTAXES = {
  rules: [
    /(?<comment>;.*)/,
    /(?<string>"(?:[^"\\\n]|\\.|\n(?!\s*\())*")/,
    /(?<function>#[\w-]+)/,
    /(?<name>(?<=\((?:rule|evidence|set|table|level|feature|case|condition|phase|stage) )[\w'-]+)/,
    /(?<keyword>(?<=\()(?:rule|evidence|again|choose|rate|right|for|weight|times|set|table|level|feature|case|once|otherwise|condition|phase|stage|example|formerly|retired|and|or|not|until|over|when|if|then|ends|forgets)(?=[\s)]))/,
    /(?<variable>[$?][\w-]+)/,
    ATTRIBUTE,
    /(?<mark>[()]+)/,
  ],
  trules: [/(?<comment>^\s*(?:;|\/\/).*|(?<=[)=\d]\s*;)[^()\n]*$|(?<=[)=\d];) .*)/, STRING, /(?<name>\[\[?[^\]\n]*\]\]?)/,
    /(?<keyword>:=|=(?=\s*\d+\s*;))/, /(?<variable>%\w+)/, ATTRIBUTE, /(?<function>\b\w+(?=\())/, /(?<mark>[(){}|]+)/],
  hermeto: [/(?<comment>;.*)/, /(?<string>'[^'\n]+'|"[^"\n]+"|<[^<>\n]+>)/, /(?<keyword>:=|->|^(?:start|include|dictionary|boundary|terminal)\b)/,
    /(?<name>^\w+)/, /(?<variable>:\d+)/, ATTRIBUTE, /(?<function>\b[a-z]{2,3}(?=\())/, /(?<mark>[()[\]{}]+)/],
  hupars: [/(?<comment>^\s*\$.*)/, /(?<keyword>[=+;])/, /(?<function>\b\w+(?=\())/, /(?<variable>\b\d+\b)/, /(?<mark>[()]+)/],
  dictionary: [/(?<comment>;.*|^\s*(?:\/\/|#).*)/, /(?<name>^\s*\[.*?\]+)/, STRING, /(?<variable>\{[^}\n]*\}|<[\w, ]*>)/, /(?<function>[\w-]+(?=[=:]))/, /(?<mark>[()]+)/],
  unl: [/(?<comment>^\s*;.*)/, /(?<keyword>^\s*(?:\[\/?[A-Z][^\]\n]*\]|\{\/?\w+[^}\n]*\}))/, STRING, /(?<function>^\s*\w+(?=(?::\w+)?\())/, ATTRIBUTE, /(?<variable>:\w\w\b)/],
};

export function highlighted(text, syntax) {
  if (!SYNTAXES[syntax]) return [text];
  const pieces = [];
  let at = 0;
  for (const match of text.matchAll(new RegExp(SYNTAXES[syntax].map((part) => part.source).join("|"), "gm"))) {
    const style = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    pieces.push(text.slice(at, match.index), h("span", { class: style }, match[0]));
    at = match.index + match[0].length;
  }
  return [...pieces, text.slice(at)];
}
