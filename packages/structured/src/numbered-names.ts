import { Token, Type } from 'cborg';

/** Property names that are written as their place in a list, which mostly takes one byte. */
export class NumberedNames {
  readonly list: readonly string[];
  readonly tokens: ReadonlyMap<string, Token>;

  constructor(list: readonly string[] = []) {
    this.list = list;
    this.tokens = new Map(list.map((name, number) => [name, new Token(Type.uint, number)]));
  }
}

export const NO_NAMES = new NumberedNames();
