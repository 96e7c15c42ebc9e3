--TEST--
Flushing a tag in one process drops its entries in all, and no others
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

Cache::tags(['fruit', 'red'])->put('apple', 1, 60);
Cache::tags('vegetable')->forever('leek', 2);
Show::fact('increment', Cache::tags('fruit', 'red')->increment('apple'));
Show::fact('flush', (new Fork(fn () => Cache::tags('red')->flush()))->result());
Show::fact('flushed', Cache::tags(['fruit', 'red'])->get('apple'));
Show::fact('another tag', Cache::tags('vegetable')->get('leek'));
Show::fact('written again', [Cache::tags('red')->put('rose', 3, 60), Cache::tags('red')->get('rose')]);
Show::fact('a tag that was never used', Cache::tags('blue')->flush());
?>
--EXPECT--
increment: 2
flush: true
flushed: null
another tag: 2
written again: [true,3]
a tag that was never used: true
