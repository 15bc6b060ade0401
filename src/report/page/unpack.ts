import type { Packed } from './data.js';

export async function unpack<Value>(packed: Packed<Value>): Promise<Value> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return (await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json()) as Value;
}
