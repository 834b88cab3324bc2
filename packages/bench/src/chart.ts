import { init, type EChartsOption } from 'echarts';

export interface Chart {
  title: string;
  /** What the values are, with their unit. */
  valueLabel: string;
  categories: readonly string[];
  /** What the categories are, if they do not say so themselves. */
  categoryLabel?: string;
  /** One value for each category, or `undefined` where there is none. */
  series: readonly { name: string; values: readonly (number | undefined)[] }[];
  logarithmic?: boolean;
}

const WIDTH = 860;
const GRID = { left: 60, right: 50, top: 75, bottom: 55 };
/** Okabe and Ito's palette, which stays distinct under colour blindness. */
const COLOURS = [
  '#0072b2',
  '#56b4e9',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#d55e00',
  '#999999',
  '#000000',
  '#f0e442',
];

/** Draws a group of horizontal bars for each category, each bar with its value. Returns an SVG document. */
export function barChart(chart: Chart): string {
  const height = 130 + chart.categories.length * (14 * chart.series.length + 14);
  return render(chart, height, {
    // Room for the labels in a wider font than the library assumes.
    grid: { ...GRID, left: 20 + 8 * Math.max(...chart.categories.map(({ length }) => length)) },
    xAxis: valueAxis(chart),
    yAxis: { ...categoryAxis(chart), inverse: true },
    series: chart.series.map(({ name, values }) => ({
      type: 'bar',
      name,
      data: values.map((value) => (value === undefined ? '-' : Number(value.toPrecision(3)))),
      barGap: '10%',
      barCategoryGap: 12,
      label: { show: true, position: 'right', fontSize: 11 },
    })),
  });
}

/** Draws a line for each series, across the categories. Returns an SVG document. */
export function lineChart(chart: Chart): string {
  return render(chart, 420, {
    xAxis: categoryAxis(chart),
    yAxis: valueAxis(chart),
    series: chart.series.map(({ name, values }) => ({
      type: 'line',
      name,
      data: values.map((value) => value ?? '-'),
      symbolSize: 7,
    })),
  });
}

/** Draws a line through the `[x, y]` points of each curve, with x on a logarithmic axis. Returns an SVG document. */
export function curveChart(
  title: string,
  labels: { x: string; y: string },
  curves: readonly { name: string; points: number[][] }[],
): string {
  const xs = curves.flatMap(({ points }) => points.map(([x]) => Math.log2(x)));
  const range = { min: 2 ** Math.floor(Math.min(...xs)), max: 2 ** Math.ceil(Math.max(...xs)) };
  return render({ title }, 420, {
    xAxis: { ...valueAxis({ valueLabel: labels.x, logarithmic: true }), logBase: 2, interval: 1, ...range },
    yAxis: valueAxis({ valueLabel: labels.y }),
    series: curves.map(({ name, points }) => ({ type: 'line', name, data: points, symbolSize: 7 })),
  });
}

function valueAxis({ valueLabel, logarithmic }: Pick<Chart, 'valueLabel' | 'logarithmic'>): object {
  return { type: logarithmic ? 'log' : 'value', name: valueLabel, nameLocation: 'middle', nameGap: 30 };
}

function categoryAxis({ categories, categoryLabel = '' }: Chart): object {
  return {
    type: 'category',
    data: [...categories],
    name: categoryLabel,
    nameLocation: 'middle',
    nameGap: 30,
  };
}

function render({ title }: Pick<Chart, 'title'>, height: number, option: EChartsOption): string {
  const canvas = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height });
  try {
    canvas.setOption({
      animation: false,
      backgroundColor: '#ffffff',
      color: COLOURS,
      title: { text: title, left: 'center', top: 10, textStyle: { fontSize: 15 } },
      legend: { top: 38, itemGap: 18 },
      grid: GRID,
      ...option,
    });
    return `${canvas.renderToSVGString()}\n`;
  } finally {
    canvas.dispose();
  }
}
