import { readSigned, readUnsigned } from "../bits/fields.js";

interface FieldBase {
  /** The first bit, counted from 1. Inside a packet, from the packet's first bit. */
  readonly start: number;
  readonly width: number;
  readonly about: string;
  /** The key is still decoded, for compatibility, but `explain` does not show it. */
  readonly isDeprecated?: boolean;
}

export interface NumberField extends FieldBase {
  readonly kind: "number";
  readonly signed: boolean;
  readonly scale: number;
  readonly unit: string;
  /** Whether the value is a time of week, which is valid only below 604800 s. */
  readonly timeOfWeek: boolean;
}

/** A field that decodes to a string: "text" is Latin-1 (except for the degree sign), and "binary" is 0s and 1s. */
export interface StringField extends FieldBase {
  readonly kind: "text" | "binary";
}

export interface PacketsField<Packet extends Layout = Layout> extends FieldBase {
  readonly kind: "packets";
  readonly count: number;
  readonly packet: Packet;
}

export type Field = NumberField | StringField | PacketsField;

/** A message's table in the specification. The decoder, the encoder and the record's type are derived from it. */
export interface Layout {
  readonly [name: string]: Field;
}

/** The record that a layout decodes to. */
export type Values<Table extends Layout> = {
  -readonly [Name in keyof Table]: Table[Name] extends PacketsField<infer Packet>
    ? Values<Packet>[]
    : Table[Name] extends NumberField
      ? number
      : string;
};

export function unsigned(start: number, width: number, about: string, scale = 1, unit = ""): NumberField {
  return { kind: "number", start, width, about, signed: false, scale, unit, timeOfWeek: false };
}

export function signed(start: number, width: number, about: string, scale = 1, unit = ""): NumberField {
  return { kind: "number", start, width, about, signed: true, scale, unit, timeOfWeek: false };
}

export function timeOfWeek(start: number, width: number, about: string, scale: number): NumberField {
  return { kind: "number", start, width, about, signed: false, scale, unit: "s", timeOfWeek: true };
}

export function text(start: number, characters: number): StringField {
  return { kind: "text", start, width: characters * 8, about: "text, one Latin-1 character a byte" };
}

export function binary(start: number, width: number, about: string): StringField {
  return { kind: "binary", start, width, about };
}

export function packets<Packet extends Layout>(
  start: number,
  count: number,
  about: string,
  packet: Packet,
): PacketsField<Packet> {
  const packetWidth = Math.max(...Object.values(packet).map((field) => field.start + field.width - 1));
  return { kind: "packets", start, width: count * packetWidth, about, count, packet };
}

/** The same layout with every field moved `bits` bits later. */
export function shifted<Table extends Layout>(layout: Table, bits: number): Table {
  const moved = Object.entries(layout).map(([name, field]) => [name, { ...field, start: field.start + bits }]);
  return Object.fromEntries(moved) as Table;
}

/** The layout of each packet, with bit numbers counted from the start of the message. */
export function packetLayouts(field: PacketsField): Layout[] {
  const stride = field.width / field.count;
  return Array.from({ length: field.count }, (_, index) => shifted(field.packet, field.start - 1 + index * stride));
}

export interface Leaf {
  /** "pmX", or "almanacs[2].prn". */
  readonly path: string;
  readonly field: NumberField | StringField;
}

/** Flattens a layout into its single-valued fields, expanding each list of packets. */
export function leavesOf(layout: Layout, prefix = ""): Leaf[] {
  return Object.entries(layout).flatMap(([name, field]): Leaf[] =>
    field.kind === "packets"
      ? packetLayouts(field).flatMap((packet, index) => leavesOf(packet, `${prefix}${name}[${index}].`))
      : [{ path: prefix + name, field }],
  );
}

export function readRaw(bytes: Uint8Array, field: NumberField): number {
  return field.signed ? readSigned(bytes, field.start, field.width) : readUnsigned(bytes, field.start, field.width);
}

export function readNumber(bytes: Uint8Array, field: NumberField): number {
  return readRaw(bytes, field) * field.scale;
}

/** Formats a scale factor as the specification does: "2^-20", "300". */
export function formatScale(scale: number): string {
  const exponent = Math.round(Math.log2(scale));
  return 2 ** exponent === scale && (scale < 1 || scale > 16) ? `2^${exponent}` : String(scale);
}
