<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Cache\TagSet as BaseTagSet;

/**
 * Laravel flushes a tag by writing a new id, and does not look whether that worked. This deletes the id, which a full
 * table or Redis allows too, and throws if even that fails.
 *
 * @internal
 * @property Store $store
 */
final class TagSet extends BaseTagSet
{
    public function reset(): void
    {
        $this->drop($this->names);
    }

    public function flush(): void
    {
        $this->drop($this->names);
    }

    public function flushTag(mixed $name): void
    {
        $this->drop([$name]);
    }

    public function resetTag(mixed $name): string
    {
        $this->drop([$name]);
        return $this->tagId($name);
    }

    /** An id that could not be stored leads to no entry. */
    public function tagId(mixed $name): string
    {
        $key = $this->tagKey($name);
        $id = $this->store->get($key);
        if ($id) {
            return (string) $id;
        }
        $id = bin2hex(random_bytes(11));
        return $this->store->add($key, $id, 0) ? $id : (string) ($this->store->get($key) ?: $id);
    }

    /** @param list<mixed> $names */
    private function drop(array $names): void
    {
        if (!$this->store->discard(array_map($this->tagKey(...), $names))) {
            throw new TagsNotFlushed('The cache tags could not be flushed; the error log says why');
        }
    }
}
