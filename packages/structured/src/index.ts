export { decodeStructured } from './decode.ts';
export { encodeStructured } from './encode.ts';
export { builtInClassOf } from './kinds.ts';
export { NumberedNames } from './numbered-names.ts';
