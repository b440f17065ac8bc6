import type { Secret, SecretStore } from '../engine/secrets/store.ts';
import type { Database, SecretRecord } from './database.ts';

const VERSION = 1;

export interface DeviceSecret extends Secret {
  /** The workspace that it was held back from, until its owner says whether it stays a secret. */
  heldFrom?: string;
}

async function opened(record: SecretRecord): Promise<DeviceSecret> {
  const { name, version, origins, heldFrom, key, iv, bytes } = record;
  const unusable = (fault: string) => ({ name, value: '', origins: [], fault });
  if (version > VERSION) return unusable('A newer Millrace stored it. Reload to update.');
  try {
    const plain = await crypto.subtle.decrypt({ name: 'AES-GCM', iv }, key, bytes);
    return { name, value: new TextDecoder().decode(plain), origins, heldFrom };
  } catch {
    return unusable('What this browser stored is damaged. Give it its value again.');
  }
}

/**
 * This browser's secrets. Each is encrypted with a key that lies beside it and cannot be exported.
 * That keeps values out of a dump or a text search of the profile, and stops nobody who has it.
 */
export class IdbSecrets implements SecretStore {
  constructor(private readonly database: Database) {}

  async list(): Promise<DeviceSecret[]> {
    const records = await (await this.database.open()).getAll('secrets');
    return Promise.all(records.map(opened));
  }

  async put({ name, value, origins, heldFrom }: DeviceSecret): Promise<void> {
    const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 256 }, false, [
      'encrypt',
      'decrypt',
    ]);
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const plain = new TextEncoder().encode(value);
    const bytes = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, key, plain);
    const record = { name, version: VERSION, origins: [...origins], heldFrom, key, iv, bytes };
    await this.database.write(['secrets'], async (transaction) => {
      const store = transaction.objectStore('secrets');
      if (((await store.get(name))?.version ?? 0) > VERSION)
        throw new Error(`A newer Millrace stored "${name}". Reload to update.`);
      await store.put(record);
    });
  }

  async delete(name: string): Promise<void> {
    await this.database.write(['secrets'], (it) => it.objectStore('secrets').delete(name));
  }

  howToAdd = () => 'Add it on the Secrets page of this device.';

  howToAllow = (_name: string, origin: string) =>
    `If you trust ${origin}, add it to the secret on the Secrets page.`;
}
