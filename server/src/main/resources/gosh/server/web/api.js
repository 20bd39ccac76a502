// Calls the server, with the token that the user gave.

export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

// A frame in a notebook may be denied storage. The token then lasts until the page is reloaded.
let token = "";
try {
  token = sessionStorage.getItem("token") ?? "";
} catch {}

/** @param {string} given */
export function useToken(given) {
  token = given;
  try {
    sessionStorage.setItem("token", given);
  } catch {}
}

export function hasToken() {
  return token !== "";
}

/**
 * @param {string} name
 * @param {Record<string, string>} parameters
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(name, parameters = {}, signal = undefined) {
  if (!/^[ -~]*$/.test(token)) {
    throw new Refusal(401, "a token is printable ASCII");
  }
  const response = await fetch(`api/${name}?${new URLSearchParams(parameters)}`, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    signal,
  }).catch(() => {
    throw new Refusal(0, "The server does not answer.");
  });
  const body = await response.json();
  if (!response.ok) {
    throw new Refusal(response.status, body.error);
  }
  return body;
}

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return bytes.buffer;
}

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 5000;

/**
 * Repeats a call for as long as it is wanted. The listener gets null while the server is silent.
 * @param {string} name @param {Record<string, string>} parameters
 * @param {() => boolean} wanted @param {(answer: any) => unknown} listener
 */
export async function poll(name, parameters, wanted, listener) {
  while (wanted()) {
    try {
      await listener(await call(name, parameters, AbortSignal.timeout(PATIENCE_MILLIS)));
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 0)) {
        throw error;
      }
      listener(null);
    }
    await new Promise((resume) => setTimeout(resume, POLL_MILLIS));
  }
}

export const SILENCE = "The server does not answer. This is what it last said.";
