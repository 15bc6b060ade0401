import { expect, test } from 'vitest';
import { isSameName, isSamePerson } from '../../../src/system/people-names.js';

test.each([
  ['Ann Lee', 'Lee, Ann', true],
  ['Zoé Post', 'zoe post', true],
  ["Ann O'Lee", 'Ann OLee', true],
  ['Ann Lee-Roy', 'Ann_Lee Roy', true],
  ['Lee, Ann', 'leeann', true],
  ['李 伟', '李伟', true],
  ['Wei Li', 'Lions', false],
  ['Ann Lee', 'Joann Lee', false],
  ['Ann Lee', 'Lee', false],
  ['Ann Lee', 'Team Ann Lee', false],
  ['Al Fa', 'Alfa', false],
  ['', '', false],
  ['?', '!', false],
])('%j and %j are one name: %s', (known, given, expected) => expect(isSameName(known, given)).toBe(expected));

test.each([
  [{ name: 'Ann Lee', id: '1' }, { name: 'Ann Lee', id: '1' }, true],
  [{ name: 'Participant 12', id: '12' }, { name: 'Participant', id: '12' }, true],
  [{ name: 'Ann Lee', id: '1' }, { name: 'Ann Lee', id: '12' }, false],
  [{ name: 'Ann Lee', id: null }, { name: 'Ann Lee', id: null }, false],
  [{ name: 'Wei Li', id: '1' }, { name: 'Lions', id: '1' }, false],
])('the row %j is for %j: %s', (row, student, expected) => expect(isSamePerson(row, student)).toBe(expected));
