--TEST--
A value that cannot be restored is a miss
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

final class Grumpy
{
    public function __wakeup(): void
    {
        throw new LogicException('no');
    }
}

$cache = new SimpleCache();
(new Fork(function () use ($cache): void {
    eval('class Gone { public $text; } enum Lost { case One; } class Late {}');
    $cache->set('class', new Gone());
    $cache->set('nested', new ArrayObject([[new Gone()]]));
    $cache->set('enum', Lost::One);
    $cache->set('wakeup', new Grumpy());
    $cache->set('autoloaded', new Late());
    $cache->set('lookalike', (object) ['text' => 'O:4:"Gone":0:{}']);
}))->result();
Show::fact('stored', array_column(Status::keys('pools'), 'key'));
spl_autoload_register(fn (string $class) => $class === 'Late' && eval('class Late {}'));
foreach (['class', 'nested', 'enum', 'wakeup', 'autoloaded', 'lookalike'] as $key) {
    Show::fact($key, get_debug_type($cache->get($key, 0)), $cache->has($key), (new CachePool())->getItem($key)->isHit());
}
?>
--EXPECT--
stored: ["autoloaded","class","enum","lookalike","nested","wakeup"]
class: "int" false false
nested: "int" false false
enum: "int" false false
wakeup: "int" false false
autoloaded: "Late" true true
lookalike: "stdClass" true true
