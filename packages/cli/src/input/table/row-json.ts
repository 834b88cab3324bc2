/** Writes rows as JSON, byte for byte as the library would: `delete` finds a value by its stored bytes. */

/** What JSON escapes. Decoded text holds no half of a surrogate pair. */
const ESCAPED = /[^ !#-[\]-\uffff]/;

function content(field: string): string {
  return ESCAPED.test(field) ? JSON.stringify(field).slice(1, -1) : field;
}

export function writeArray(fields: string[]): string {
  let text = `["${content(fields[0])}`;
  for (let column = 1; column < fields.length; column++) text += `","${content(fields[column])}`;
  return `${text}"]`;
}

/** Writes objects of strings. A column with no name, or a repeated one, gains its number. */
export function objectWriter(names: string[]): (fields: string[]) => string {
  /** By the number of fields: the columns in the order of an object's members, and the text before each. */
  const templates: { columns: number[]; labels: string[] }[] = [];

  function makeTemplate(width: number): (typeof templates)[number] {
    const taken = new Set(names);
    const columnsByName = Object.create(null) as Record<string, number>;
    for (let column = 0; column < width; column++) {
      let name = names.at(column) ?? '';
      if (name === '' || name in columnsByName) {
        do name = `${name || 'column'}_${column + 1}`;
        while (taken.has(name));
        taken.add(name);
      }
      columnsByName[name] = column;
    }
    const labels = Object.keys(columnsByName).map(
      (name, at) => `${at === 0 ? '{' : '",'}${JSON.stringify(name)}:"`,
    );
    return { columns: Object.values(columnsByName), labels };
  }

  return (fields) => {
    const { columns, labels } = (templates[fields.length] ??= makeTemplate(fields.length));
    let text = '';
    for (let at = 0; at < columns.length; at++) text += labels[at] + content(fields[columns[at]]);
    return `${text}"}`;
  };
}
