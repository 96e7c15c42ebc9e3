<?php

declare(strict_types=1);

namespace ZM\Cache\Laravel;

use Illuminate\Cache\Events\CacheFlushFailed;
use Illuminate\Cache\TaggedCache as BaseTaggedCache;

/**
 * @internal
 * @property TagSet $tags
 */
final class TaggedCache extends BaseTaggedCache
{
    /** Laravel's own returns true whatever happens. */
    public function flush(): bool
    {
        try {
            return parent::flush();
        } catch (TagsNotFlushed) {
            if (class_exists(CacheFlushFailed::class)) {
                $this->event(new CacheFlushFailed($this->getName()));
            }
            return false;
        }
    }

    protected function itemKey(mixed $key): string|TaggedKey
    {
        return $this->tags->attachTo($this->taggedItemKey($key));
    }
}
