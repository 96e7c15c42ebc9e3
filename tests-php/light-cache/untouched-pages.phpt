--TEST--
Pages are touched only when used
--INI--
zm_cache.memory=1G
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 'value');
Show::fact('value', LightCache::get('key'));

// Not RssShmem, which also counts PHP and its libraries where the root file system is in memory.
preg_match_all('/memfd:zm_cache.*?^Rss:\s+(\d+) kB/ms', file_get_contents('/proc/self/smaps'), $mappings);
$resident = array_sum($mappings[1]) << 10;
Show::fact("the table's pages were found", $resident > 0);
Show::fact('they take under 8 MB', $resident < 8 << 20);
?>
--EXPECT--
value: "value"
the table's pages were found: true
they take under 8 MB: true
