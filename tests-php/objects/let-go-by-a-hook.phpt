--TEST--
An object that a hook lets go is destroyed when unserialize() would destroy it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

eval(<<<'PHP'
    class Part {
        public static array $log = [];
        function __construct(public $name, public $inner = null) {}
        function __wakeup() { self::$log[] = "wake $this->name"; $this->inner = null; }
        function __destruct() { self::$log[] = "end $this->name"; }
    }
    PHP);
$logOf = function (callable $read): array {
    Part::$log = [];
    $copy = $read();
    return Part::$log;
};
$value = [new Part('outer', new Part('inner')), new Part('next')];
$cache = new SimpleCache();
$cache->set('key', $value);
Show::fact('unserialize()', $logOf(fn () => unserialize(serialize($value))));
foreach (Hot::coldAndHot($logOf, fn () => $cache->get('key')) as $heat => $log) {
    Show::fact($heat, $log);
}
?>
--EXPECT--
unserialize(): ["wake inner","wake outer","end inner","wake next"]
cold: ["wake inner","wake outer","end inner","wake next"]
hot: ["wake inner","wake outer","end inner","wake next"]
