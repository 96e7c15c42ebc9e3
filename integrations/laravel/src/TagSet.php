<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Closure;
use Illuminate\Cache\TagSet as BaseTagSet;

/**
 * Laravel flushes a tag by writing a new id, and does not look whether that worked. This throws if it did not.
 *
 * @internal
 */
final class TagSet extends BaseTagSet
{
    /**
     * @param array<mixed> $names
     * @param Closure(): Entries $entries Gives those of the store's present prefix.
     */
    public function __construct(Store $store, array $names, private readonly Closure $entries)
    {
        parent::__construct($store, $names);
    }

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

    public function tagId(mixed $name): string
    {
        return ($this->entries)()->tagId($this->tagKey($name));
    }

    /** @return list<string> */
    public function keys(): array
    {
        return array_values(array_map($this->tagKey(...), $this->names));
    }

    public function attachTo(string $key): string|TaggedKey
    {
        return ($this->entries)()->tagged($key, $this);
    }

    /** @param array<mixed> $names */
    private function drop(array $names): void
    {
        if (!($this->entries)()->flushTags(array_values(array_map($this->tagKey(...), $names)))) {
            throw new TagsNotFlushed('The cache tags could not be flushed; the error log says why');
        }
    }
}
