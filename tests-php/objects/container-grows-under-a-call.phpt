--TEST--
A hook may grow the container whose storage a call for many keys is going through
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

class Grower
{
    public function __serialize(): array
    {
        self::grow();
        return [];
    }

    public function __unserialize(array $data): void
    {
        self::grow();
    }

    private static function grow(): void
    {
        for ($i = 0; $i < 100; $i++) {
            $GLOBALS['container']["added$i"] = 'x';
        }
        // This takes the memory that the container has just left.
        $GLOBALS['litter'] = array_map(fn (int $i) => str_repeat("\x07", 290) . $i, range(0, 9));
    }
}

$storage = function (array $contents): array {
    $GLOBALS['container'] = new ArrayObject();
    foreach ($contents as $key => $value) {
        $GLOBALS['container'][$key] = $value;
    }
    return $GLOBALS['container']->__serialize()[1];
};
$pairs = ['a' => new Grower(), 'b' => 'second', 'c' => 'third'];
$keys = ['x' => 'a', 'y' => 'b', 'z' => 'c'];
$cache = new SimpleCache();
Show::fact('apcu_store', apcu_store($storage($pairs)));
Show::fact('apcu_fetch', array_slice(apcu_fetch($storage($keys)), 1));
Show::fact('setMultiple', $cache->setMultiple($storage($pairs)));
Show::fact('getMultiple', array_slice($cache->getMultiple($storage($keys)), 1));
?>
--EXPECT--
apcu_store: []
apcu_fetch: {"b":"second","c":"third"}
setMultiple: true
getMultiple: {"b":"second","c":"third"}
