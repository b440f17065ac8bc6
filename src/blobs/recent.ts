/** Remembers the last few things that were loaded. A load that fails is forgotten. */
export class Recent<T> {
  private readonly loads = new Map<string, Promise<T>>();

  constructor(private readonly size: number) {}

  get(key: string, load: () => Promise<T>): Promise<T> {
    const loading = this.loads.get(key) ?? load();
    this.loads.delete(key);
    this.loads.set(key, loading);
    loading.catch(() => this.loads.delete(key));
    const [oldest = key] = this.loads.keys();
    if (this.loads.size > this.size) this.loads.delete(oldest);
    return loading;
  }

  clear(): void {
    this.loads.clear();
  }
}
