<?php

declare(strict_types=1);

use ZM\Store\LightCache;

// An ordinary page. Whichever worker runs it, these calls reach the same table.
LightCache::increment('visits');
LightCache::increment('visits.worker.' . getmypid());
