// Requests to the gateway. Paths are relative, so that the page also works under a proxy's prefix.

import { authorization } from "./token.js";

const TIMEOUT_MS = 10_000;

/** An answer that is no success, with the gateway's own words for it. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export async function request(path, options = {}) {
  const response = await fetch(`api/v1/${path}`, { ...options, headers: authorization(), signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.ok) return response;
  const body = await response.json().catch(() => null);
  throw new Refusal(response.status, body?.error ?? `${path} answers ${response.status}`);
}

export async function get(path) {
  return (await request(path)).json();
}

/** As `get`, but gives null for what does not exist. */
export async function find(path) {
  try {
    return await get(path);
  } catch (error) {
    if (error.status === 404) return null;
    throw error;
  }
}
