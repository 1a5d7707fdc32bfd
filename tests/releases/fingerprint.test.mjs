// A digest lets columns and keys be added, and nothing else.
import assert from "node:assert/strict";
import { test } from "node:test";

import { digestOf, fieldsOf } from "./fingerprint.mjs";

const key = (id, name) => `<key id="${id}" for="node" attr.name="${name}" attr.type="int"></key>\n`;
const attribute = (id, name) => `<attribute id="${id}" title="${name}" type="integer"/>\n`;
const FILES = {
  "users.csv": {
    released: 'id;note\n1;"a;b"\n',
    grown: 'id;new;note\n1;"x;""y";"a;b"\n',
    broken: ['id;new;note\n1;x;"a;c"\n', 'id;remark\n1;"a;b"\n', 'note;id\n"a;b";1\n', "id\n1\n"],
  },
  "report.json": {
    released: '{ "users": 2, "parts": [{ "size": 1 }] }',
    grown: '{ "release": "9.0.0", "users": 2, "parts": [{ "size": 1, "new": 0 }], "new": {} }',
    broken: ['{ "users": 2, "parts": [{ "size": 2 }] }', '{ "users": 2, "parts": [] }', '{ "users": 2 }'],
  },
  "network.graphml": {
    released: `${key("d0", "age")}<node><data key="d0">7</data></node>\n`,
    grown: `${key("d0", "age")}${key("d1", "new")}<node><data key="d0">7</data><data key="d1">1</data></node>\n`,
    broken: [`${key("d0", "years")}<node><data key="d0">7</data></node>\n`, `${key("d0", "age")}<node></node>\n`],
  },
  "network.gexf": {
    released: '<edge weight="1"/>\n',
    grown: `${attribute("new", "new")}<edge weight="1"><attvalues><attvalue for="new" value="1"/></attvalues></edge>\n`,
    broken: ['<edge weight="2"/>\n'],
  },
  "throng_out.csv": { released: "a;b\r\n1;2\r\n", broken: ["a;b;c\r\n1;2;3\r\n"] },
};

for (const [name, { released, grown = released, broken }] of Object.entries(FILES)) {
  test(`${name} keeps its digest only while its released part stays`, () => {
    const digest = (text) => digestOf(name, Buffer.from(text), fieldsOf(name, Buffer.from(released)));
    assert.equal(digest(grown), digest(released));
    for (const text of broken) assert.notEqual(digest(text), digest(released), text);
  });
}
