import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { utf8 } from '../../domain/formats/bytes.ts';
import { seriesCsvHeader, seriesCsvRow } from '../../domain/formats/series-csv.ts';
import { readTable } from '../../domain/formats/table.ts';
import { referenceFile } from '../../validation/reference-data.ts';
import { utf16 } from './samples.ts';

const read = (content) =>
  readTable(typeof content === 'string' ? utf8(content) : content, 'data.csv');
const valuesOf = (table) => table.columns.map((column) => column.values);
const PLAIN = 'time,energy\n0,1234.5\n0.5,-0.025\n1,3\n';
const VALUES = [
  [0, 0.5, 1],
  [1234.5, -0.025, 3],
];
const semicolons = PLAIN.replaceAll(',', ';').replaceAll('.', ',');

test.each([
  ['commas', PLAIN],
  ['a byte-order mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', utf16(PLAIN)],
  ['big-endian UTF-16 with no mark', utf16(PLAIN, { bigEndian: true, mark: false })],
  ['semicolons and decimal commas', semicolons],
  ['grouped thousands', semicolons.replace('1234', '1.234')],
  ['a separator line', `sep=;\n${semicolons}`],
  ['tabs and decimal commas', semicolons.replaceAll(';', '\t')],
  ['spaces and decimal commas', semicolons.replaceAll(';', '  ')],
  ['quoted cells', 'time,energy\n"0","1234,5"\n"0,5","-0,025"\n"1","3"'],
  ['Fortran exponents', ' time energy\n 0.0D+00 0.12345D+04\n 5.0d-1 -2.5Q-2\n 1. 0.3+001\n'],
  [
    'a title, blank rows and trailing commas',
    `Run 1 of 2, May 2020\n,,\n\n${PLAIN.replaceAll('\n', ',\n\n')}`,
  ],
  ['a header in a comment', `# made by hand\n# ${PLAIN.replaceAll(',', ' ')}`],
  ['a row of units', PLAIN.replace('\n', '\n[s],[J]\n')],
  ['a row of bare units', PLAIN.replace('\n', '\n-,kJ/mol\n')],
  ['full-width digits', PLAIN.replace('0,', '０,')],
  ['a column of labels', 'case,time,energy\na,0,1234.5\nb,0.5,-0.025\nc,1,3'],
  ['a repeated header', PLAIN.replace('\n1,3', '\ntime,energy\n1,3')],
])('reads %s', (_, content) => {
  const table = read(content);
  expect(table.columns.map(({ name }) => name)).toEqual(['time', 'energy']);
  expect(valuesOf(table)).toEqual(VALUES);
});

test('numbers the columns of a file with no header', () => {
  const table = read(PLAIN.slice(12));
  expect(table).toMatchObject({
    hasHeader: false,
    columns: [{ name: 'column 1' }, { name: 'column 2' }],
  });
  expect(valuesOf(table)).toEqual(VALUES);
});

test.each(['', 'NaN', '#DIV/0!'])('a first row that begins with %j is data', (gap) => {
  expect(valuesOf(read(`t,e\n${gap},1\n1,2\n2,3`))).toEqual([
    [NaN, 1, 2],
    [1, 2, 3],
  ]);
});

test('keeps gaps, and warns of a footer', () => {
  const table = read('t,a,b\n0,1,2\n1,,NaN\n2,3,4\nSource: us');
  expect(valuesOf(table)).toEqual([
    [0, 1, 2],
    [1, NaN, 3],
    [2, NaN, 4],
  ]);
  expect(table.warnings).toEqual([expect.stringContaining('line 5')]);
});

test.each([
  ['', /is empty/],
  ['just words\n', /no line holds two/],
  ['t\te\n1\t1,234\n2\t5,678\n', /line 2: "1,234" is ambiguous/],
  ['t,e\n0,5,1,25\n1,5,2,75\n', /names 2 columns, but the rows have 4/],
  ['t,e\n0,1\n1,x2\n2,3\n', /line 3, column 2: "x2" is not a number/],
  ['0 1 2\n1 2 3\n2 3', /line 3 has 2 of the usual 3 cells; the file may be truncated/],
  ['t,e\nabout 0,1\n1,2\n2,3\n', /line 2, column 1: "about 0" is not a number/],
  ['PK\x03\x04', /ZIP archive/],
])('refuses %j with its cause', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('a written series reads back exactly, and its names stay text', () => {
  const names = ['=sum(A1)', 'a,b'];
  const row = (step) =>
    seriesCsvRow({ step, time: step / 3, values: { '=sum(A1)': 1e-300, 'a,b': -step } }, names);
  const table = read(seriesCsvHeader(names) + row(1) + row(2));
  expect(table.columns.map(({ name }) => name)).toEqual(['step', 'time', "'=sum(A1)", 'a,b']);
  expect(valuesOf(table)).toEqual([
    [1, 2],
    [1 / 3, 2 / 3],
    [1e-300, 1e-300],
    [-1, -2],
  ]);
});

test.skipIf(!referenceFile('pfhub')).each([
  ['pfhub/1a_memphis.csv', 1, 319.099361293],
  ['hysing/c1g3l4.txt', 3, 0.5000012],
])('reads %s', (name, column, first) => {
  expect(valuesOf(read(readFileSync(referenceFile(name))))[column][0]).toBe(first);
});
