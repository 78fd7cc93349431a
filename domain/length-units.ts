export const LENGTH_UNIT_NAMES = ['um', 'mm', 'cm', 'm', 'in'] as const;
export type LengthUnit = (typeof LENGTH_UNIT_NAMES)[number];

export const LENGTH_UNITS = {
  um: { symbol: 'µm', millimetres: 0.001, threeMfName: 'micron', dxfCode: 13 },
  mm: { symbol: 'mm', millimetres: 1, threeMfName: 'millimeter', dxfCode: 4 },
  cm: { symbol: 'cm', millimetres: 10, threeMfName: 'centimeter', dxfCode: 5 },
  m: { symbol: 'm', millimetres: 1000, threeMfName: 'meter', dxfCode: 6 },
  in: { symbol: 'in', millimetres: 25.4, threeMfName: 'inch', dxfCode: 1 },
} satisfies Record<LengthUnit, object>;

/** Undefined for a dimensionless length. */
export function unitWithSymbol(symbol: string) {
  return Object.values(LENGTH_UNITS).find((unit) => unit.symbol === symbol);
}
